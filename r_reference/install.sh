#!/usr/bin/env bash
# Usage: install.sh PYTHON. Installs R where that is possible, and an rpy2 that suits it.
set -euo pipefail
python=$1

packages=(ape cba cluster dendextend dendsort dynamicTreeCut factoextra FactoMineR fastcluster fpc gplots
    HSAUR3 knitr labdsv mclust pheatmap proxy pvclust remotes reticulate roxygen2 vegan)
debian=(r-base-core r-base-dev)
for package in "${packages[@]}"; do debian+=("r-cran-$(tr A-Z a-z <<<"$package")"); done
packages+=(ComplexHeatmap ConsensusClusterPlus)
debian+=(r-bioc-complexheatmap r-bioc-consensusclusterplus)

has_r() {
    command -v Rscript >/dev/null &&
        Rscript -e 'quit(status = !all(commandArgs(TRUE) %in% .packages(TRUE)))' "${packages[@]}"
}

without_r() {
    if [ "${CI:-}" = true ]; then
        echo "$1 CI needs live R." >&2
        exit 1
    fi
    echo "$1 The tests will use R's recorded results." >&2
    exit 0
}

if ! has_r && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${debian[@]}" >/dev/null
fi

if ! has_r; then
    echo "To test against live R, on Debian or Ubuntu run" >&2
    echo "    sudo apt-get install --no-install-recommends ${debian[*]}" >&2
    echo "and elsewhere install R with the packages ${packages[*]}." >&2
    without_r "R or one of its packages is missing."
fi

# rpy2 3.6 calls functions that came with R 4.5.
rpy2=$(Rscript -e 'cat(if (getRversion() >= "4.5") "rpy2>=3.6" else "rpy2==3.5.17")')
"$python" -m pip install --quiet "$rpy2" || without_r "$rpy2 could not be installed."
