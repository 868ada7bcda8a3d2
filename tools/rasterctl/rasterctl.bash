# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bash completion for rasterctl

# Completes the word $2 from the list $1, and appends the suffix $3 if there is one.
_rasterctl_suggest() {
	mapfile -t COMPREPLY < <(compgen -W "$1" -S "${3:-}" -- "$2")
}

# Prints the name of every control of the chips that have a driver.
_rasterctl_controls() {
	local path

	for path in /sys/bus/*/drivers/{ka2504,kb2512,add8502,raster-chassis}/*/controls/*; do
		[[ -e $path ]] && echo "${path##*/}"
	done
}

_rasterctl() {
	local word=${COMP_WORDS[COMP_CWORD]} command='' each options
	local commands='list status get set tune menu pattern degauss white gray save load restore modes use
		diff reset check import preview watch doctor'

	COMPREPLY=()
	for each in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -z $command && " ${commands//[[:space:]]/ } " == *" $each "* ]] && command=$each
	done

	case ${COMP_WORDS[COMP_CWORD - 1]} in
	-d | --device)
		_rasterctl_suggest "$(rasterctl list 2>/dev/null | awk '{ print $1 }')" "$word"
		return
		;;
	--connector)
		_rasterctl_suggest "$(compgen -G '/sys/class/drm/card*-*' | cut -d- -f2-)" \
			"$word"
		return
		;;
	-o | --output | --profile | --edid | --input)
		compopt -o default
		return
		;;
	--as | --delete | --from | --offset | --range | --meter | --timeout | --modeline | =)
		return
		;;
	esac

	if [[ $word == -* ]]; then
		case $command in
		tune | watch) options='--profile --connector' ;;
		menu) options='--modeline --input --profile --connector' ;;
		pattern | diff) options=--connector ;;
		white) options='--from --meter --timeout --profile --connector --dry-run' ;;
		doctor) options=--report ;;
		gray) options='--offset --range' ;;
		save) options='--mode --as --base --factory --connector' ;;
		modes) options='--delete --profile --connector' ;;
		use) options='--none --profile --connector' ;;
		load) options='--service --if-saved --hotplug --connector' ;;
		restore) options='--factory --connector' ;;
		reset) options=--service ;;
		import) options='--edid --output --mode' ;;
		preview) options='--profile --output' ;;
		*) options=--version ;;
		esac
		_rasterctl_suggest "$options --device --json --help" "$word"
		return
	fi

	case $command in
	'') _rasterctl_suggest "$commands" "$word" ;;
	get) _rasterctl_suggest "$(_rasterctl_controls)" "$word" ;;
	set)
		compopt -o nospace
		_rasterctl_suggest "$(_rasterctl_controls)" "$word" =
		;;
	pattern)
		_rasterctl_suggest 'crosshatch card ramp cutoff white red green blue black
			flicker dots window overscan' "$word"
		;;
	white) _rasterctl_suggest 'D93 D65 D50 9300 6500 5000' "$word" ;;
	save | load | restore | diff | check | import) compopt -o default ;;
	esac
}

complete -F _rasterctl rasterctl
