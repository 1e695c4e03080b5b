// The escapes of Part 21 strings. One that is malformed stays as it is written.
#include "formats/step/file.h"

#include "formats/text.h"

#include <string.h>

static bool scan_hex(const char *text, int digits, uint32_t *code) {
    static const char known[] = "0123456789ABCDEF0123456789abcdef";
    *code = 0;
    for (int i = 0; i < digits; i++) {
        const char *found = text[i] ? strchr(known, text[i]) : NULL;
        if (!found) return false;
        *code = *code * 16 + (uint32_t)(found - known) % 16;
    }
    return true;
}

// The units of \X2\ or \X4\, up to and including the closing \X0\.
static const char *decode_wide(const char *in, int digits, char **out) {
    for (uint32_t code, low; scan_hex(in, digits, &code); in += digits) {
        if (digits == 4 && code >> 10 == 0x36 && scan_hex(in + 4, 4, &low) && low >> 10 == 0x37) {
            code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
            in += digits;
        }
        *out = cb_put_utf8(*out, code);
    }
    return strncmp(in, "\\X0\\", 4) ? in : in + 4;
}

// Returns the end of the escape, or of a backslash that starts none.
static const char *decode_escape(const char *in, char **out) {
    uint32_t code;
    if (!strncmp(in, "\\X2\\", 4) || !strncmp(in, "\\X4\\", 4)) return decode_wide(in + 4, 2 * (in[2] - '0'), out);
    if (!strncmp(in, "\\X\\", 3) && scan_hex(in + 3, 2, &code)) {
        *out = cb_put_utf8(*out, code);
        return in + 5;
    }
    if (!strncmp(in, "\\S\\", 3) && in[3] >= ' ' && in[3] <= '~') {
        *out = cb_put_utf8(*out, (uint32_t)in[3] + 128);
        return in + (in[3] == '\'' && in[4] == '\'' ? 5 : 4);
    }
    if (in[1] == 'P' && in[2] >= 'A' && in[2] <= 'I' && in[3] == '\\') return in + 4;
    *(*out)++ = '\\';
    return in + (in[1] == '\\' ? 2 : 1);
}

const char *cb_step_string(cb_arena *arena, cb_step_value value) {
    if (value.form != STEP_STRING || !value.count) return NULL;
    // No escape is shorter than what it stands for, so the text is decoded in place.
    char *text = cb_to_utf8(arena, value.text, (size_t)value.count), *out = text;
    for (const char *in = text; *in;) {
        if (*in == '\\') {
            in = decode_escape(in, &out);
        } else {
            char next = *in;
            in += next == '\'' && in[1] == '\'' ? 2 : 1;
            *out++ = next;
        }
    }
    while (out > text && (unsigned char)out[-1] <= ' ') out--;
    while (text < out && (unsigned char)*text <= ' ') text++;
    return text < out ? cb_to_utf8(arena, text, (size_t)(out - text)) : NULL;
}
