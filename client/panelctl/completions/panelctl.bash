# SPDX-License-Identifier: MIT
# bash completion for panelctl(1)

_panelctl_connectors() {
	local path

	for path in /sys/class/drm/card*-{eDP,LVDS,DSI}-*; do
		[[ -e $path ]] && echo "${path##*/card+([0-9])-}"
	done
}

# Prints what may follow the words that are given.
_panelctl_words() {
	local IFS=' '

	case $* in
	'' | help)
		echo status brightness backlight pwm overdrive od feature refresh vrr ambient \
			monitor edid doctor
		;;
	brightness) echo up down ;;
	backlight | ambient) echo on off ;;
	overdrive | od) echo on off toggle ;;
	feature) echo overdrive self-test abot apolc ;;
	feature\ *) (($# == 2)) && echo on off toggle ;;
	refresh) echo add ;;
	vrr) echo on off range ;;
	'vrr range') echo reset ;;
	esac
}

_panelctl() {
	local current=${COMP_WORDS[COMP_CWORD]} words=() option='' choices word

	# bash makes three words of --panel=eDP-1.
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		case $option:$word in
		?*:=) ;;
		?*:*) option='' ;;
		:--panel | :--fade) option=$word ;;
		:--* | :-h) ;;
		*) words+=("$word") ;;
		esac
	done
	[[ $option && $current == = ]] && current=''

	if [[ $option == --panel ]]; then
		choices=$(shopt -s extglob && _panelctl_connectors)
	elif [[ $option ]]; then
		choices=''
	elif [[ $current == -* ]]; then
		choices='--json --panel --help --version'
		[[ ${words[0]-} == brightness ]] && choices+=' --fade'
	elif [[ ${words[*]-} == edid ]]; then
		compopt -o default
		choices=''
	else
		choices=$(_panelctl_words "${words[@]}")
	fi
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -F _panelctl panelctl
