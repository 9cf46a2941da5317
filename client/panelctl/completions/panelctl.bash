# SPDX-License-Identifier: MIT
# bash completion for panelctl(1)

_panelctl() {
	local words=() output word previous='' current i

	# bash makes three words of refresh=max, and completes only what follows the =.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
		if [[ ${#words[@]} -gt 0 && ($word == = || ($previous == = && -n $word)) ]]; then
			words[-1]+=$word
		else
			words+=("$word")
		fi
		previous=$word
	done
	current=${words[-1]}

	output=$("${1/#\~/$HOME}" --complete "${words[@]}" 2>/dev/null)
	case $? in
	3) compopt -o default ;;
	4)
		for ((i = 1; i < COMP_CWORD; i++)); do
			[[ ${COMP_WORDS[i]} == -- ]] && break
		done
		if declare -F _command_offset >/dev/null; then
			_command_offset $((i + 1))
			return
		fi
		compopt -o default
		((i + 1 == COMP_CWORD)) && output=$(compgen -c -- "$current")
		;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$(cut -f1 <<<"$output")" -- "$current")
	[[ $current == *=* ]] && COMPREPLY=("${COMPREPLY[@]#*=}")
	[[ ${COMPREPLY[0]} == *= ]] && compopt -o nospace
	return 0
}

complete -F _panelctl panelctl
