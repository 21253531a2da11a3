#!/bin/sh
# Install the Debian packages whose commands are missing, if that needs no password.
# Otherwise say how to, and go on: the tests that need them are then skipped, visibly.

missing=""
for package in "$@"; do
    command -v "$package" > /dev/null || missing="$missing $package"
done
[ -z "$missing" ] && exit 0

if [ "$(id -u)" = 0 ]; then as_root="env"; else as_root="sudo -n"; fi
if command -v apt-get > /dev/null && $as_root true 2> /dev/null; then
    echo "Installing$missing"
    $as_root apt-get update -qq
    # shellcheck disable=SC2086
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        $missing > /dev/null && exit 0
fi
echo "Some tests will be skipped. To run them: sudo apt-get install$missing" >&2
