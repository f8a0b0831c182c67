# Bash completion for atlas-aot and atlas-vm. The options come from the program's own help.
# shellcheck shell=bash

_atlas_complete() {
  local program=$1 current=$2 option=$3 words=""
  # Bash cuts `--emit=ir` into three words.
  if [[ $option == "=" ]]; then option=${COMP_WORDS[COMP_CWORD - 2]}; fi
  if [[ $current == "=" ]]; then current=""; fi

  case $option in
    --emit) words="exe obj abc svm-bin listing ir asm dot" ;;
    --linker) words="bfd gold lld mold" ;;
    -O) words="0 2" ;;
    *)
      if [[ $current == -* ]]; then
        words=$("$program" --help 2>/dev/null | grep -oE -- ' --?[a-zA-Z][-a-z02]*' | sort -u)
      fi
      ;;
  esac
  COMPREPLY=()
  if [[ -n $words ]]; then mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current"); fi
}

complete -o default -F _atlas_complete atlas-aot atlas-vm
