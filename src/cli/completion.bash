# Completion of cad2bem for bash. It asks the command itself, so it knows every option.
# shellcheck shell=bash

_cad2bem() {
    local program=$1 word=$2 previous=$3 choices=
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\).*/\1/p')"
    elif [[ $previous == --format ]]; then
        choices=$("$program" formats | sed -n 's/^\([a-z0-9-]*\) .* write .*/\1/p' | uniq)
    elif [[ $previous == --units || $previous == --input-units ]]; then
        choices="mm cm m in ft um"
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2> /dev/null | sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')
    elif [[ $previous =~ ^--[a-z-]+$ ]]; then
        # The help spells a choice as "a|b".
        choices=$("$program" "${COMP_WORDS[1]}" --help 2> /dev/null |
            sed -n "s/^ *$previous \([a-z]*|[a-z|]*\) .*/\1/p" | tr '|' ' ')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _cad2bem cad2bem
