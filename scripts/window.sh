# shellcheck shell=bash
# Drives the real window on a virtual display. Source it, with $lcdscope set to the binary.

scratch=$(mktemp -d)
app=''
Xvfb -noreset -displayfd 3 -screen 0 1440x900x24 3>"$scratch/display" 2>/dev/null &
xvfb=$!
trap 'kill $app "$xvfb" 2>/dev/null || true; rm -rf "$scratch"' EXIT
for _ in $(seq 100); do [ -s "$scratch/display" ] && break; sleep 0.1; done
DISPLAY=":$(cat "$scratch/display")"
export DISPLAY XDG_CONFIG_HOME="$scratch/config"
unset WAYLAND_DISPLAY

# Opens a fresh window, with any arguments.
start() {
    if [ -n "$app" ]; then kill "$app"; wait "$app" || true; fi
    rm -rf "$XDG_CONFIG_HOME"
    "${lcdscope:?}" "$@" &
    app=$!
    xdotool windowfocus "$(timeout 60 xdotool search --sync --onlyvisible --pid "$app")"
    point 720 20
    sleep 2
}

point() { xdotool mousemove "$1" "$2"; sleep 0.4; }
click() { point "$1" "$2"; xdotool click "${3:-1}"; sleep 0.8; }
press() { xdotool key "$@"; sleep 0.8; }
write() { xdotool type --delay 60 -- "$1"; sleep 0.8; }

# Saves the screen as a PNG, with any ImageMagick options, once the pointer is out of the way.
shoot() {
    point 900 18
    sleep 1.5
    import -window root "${@:2}" -strip "$1"
}
