# SPDX-License-Identifier: MIT
# bash completion for panelctl(1)

_panelctl() {
	local current=${COMP_WORDS[COMP_CWORD]#=} words=() output word

	# bash makes three words of --panel=eDP-1.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ $word == = ]] || words+=("$word")
	done
	output=$("${1/#\~/$HOME}" --complete "${words[@]}" "$current" 2>/dev/null)
	(($? == 3)) && compopt -o default
	mapfile -t COMPREPLY < <(compgen -W "$(cut -f1 <<<"$output")" -- "$current")
}

complete -F _panelctl panelctl
