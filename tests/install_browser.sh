#!/usr/bin/env bash
# The HTML page is tested in Chromium. Without one those tests skip, except in CI.
set -euo pipefail

if ! command -v chromium >/dev/null && [ "$(id -u)" = 0 ] && [ -e /etc/debian_version ]; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium >/dev/null ||
        echo "Chromium could not be installed." >&2
fi
