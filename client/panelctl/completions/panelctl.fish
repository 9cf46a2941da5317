# SPDX-License-Identifier: MIT
# fish completion for panelctl(1)

function __panelctl_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    command -q -- $words[1]; or return
    command $words[1] --complete $words[2..-1] "$current" 2>/dev/null
    switch $status
        case 3
            __fish_complete_path "$current"
        case 4
            set -e words[1..(contains -i -- -- $words)]
            complete -C (string join ' ' -- (string escape -- $words) "$current")
    end
end

complete -c panelctl -f -a '(__panelctl_complete)'
