# SPDX-License-Identifier: MIT
# fish completion for panelctl(1)

# Whether the words so far, without the options, match a regular expression.
function __panelctl_after --argument-names pattern
    set -l words (commandline -opc)
    argparse --ignore-unknown json panel= fade= h/help version -- $words[2..-1] 2>/dev/null
    and string match -qr -- "^($pattern)\$" "$argv"
end

function __panelctl_connectors
    for path in /sys/class/drm/card*-{eDP,LVDS,DSI}-*
        string replace -r '.*/card\d+-' '' -- $path
    end
end

complete -c panelctl -f
complete -c panelctl -l json -d 'Print JSON, errors too'
complete -c panelctl -l panel -x -a '(__panelctl_connectors)' -d 'A panel other than the main one'
complete -c panelctl -s h -l help -d 'Print help'
complete -c panelctl -l version -d 'Print the version'
complete -c panelctl -n '__panelctl_after "brightness.*"' -l fade -x -d 'Fade time in milliseconds'

set -l first -c panelctl -n '__panelctl_after "|help"'
complete $first -a status -d 'Show the panel and its settings'
complete $first -a brightness -d 'Print or set the brightness'
complete $first -a backlight -d 'Darken the screen and keep the level'
complete $first -a pwm -d 'PWM frequency, on a wired board'
complete $first -a 'overdrive od' -d 'Faster pixel response'
complete $first -a feature -d "The profile's switches"
complete $first -a refresh -d 'Choose or add a refresh rate'
complete $first -a vrr -d 'Adaptive sync and its range'
complete $first -a ambient -d 'Follow the light sensor'
complete $first -a monitor -d 'Print the state, then each change'
complete $first -a edid -d "Decode the panel's EDID, or a file"
complete $first -a doctor -d 'Find faults and say how to mend them'

complete -c panelctl -n '__panelctl_after brightness' -a 'up down'
complete -c panelctl -n '__panelctl_after "backlight|ambient|vrr"' -a 'on off'
complete -c panelctl -n '__panelctl_after "overdrive|od|feature \S+"' -a 'on off toggle'
complete -c panelctl -n '__panelctl_after feature' -a 'overdrive self-test abot apolc'
complete -c panelctl -n '__panelctl_after refresh' -a add -d 'Add a rate that the profile allows'
complete -c panelctl -n '__panelctl_after vrr' -a range -d 'The range of adaptive sync'
complete -c panelctl -n '__panelctl_after "vrr range"' -a reset -d 'Remove the edited EDID'
complete -c panelctl -n '__panelctl_after edid' -F
