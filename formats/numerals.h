// Numbers as text, the same in every locale. Each function may overwrite all of `text`, adds no NUL, and returns the
// length.
#ifndef CB_NUMERALS_H
#define CB_NUMERALS_H

enum { CB_NUMBER_SIZE = 48 };

int cb_spell_int(int value, char text[CB_NUMBER_SIZE]);
// A finite number, so that it reads back exactly, as a rule with the fewest digits that do. Call it inside cb_try.
int cb_spell_number(double value, char text[CB_NUMBER_SIZE]);

#endif
