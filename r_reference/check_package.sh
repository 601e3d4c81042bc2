#!/usr/bin/env bash
# Usage: check_package.sh PYTHON. Runs R CMD check on the R package, and fails on a warning too.
set -euo pipefail
package=$(cd "$(dirname "$0")/../r-package" && pwd)
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

R CMD build "$package"
RETICULATE_PYTHON=$1 R CMD check --no-manual pyhclust_*.tar.gz
if grep WARNING pyhclust.Rcheck/00check.log; then exit 1; fi
