# Today's R, for `make test-current-r`. conda-forge lacks Bioconductor's packages and HSAUR3.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12
  - pip>=25.1
  - rpy2=3.6
  - r-base=4.5.3
  - r-cluster=2.1.8.3
  - r-factoextra=2.0.0
  - r-reticulate=1.46
  - r-vegan=2.7_5
  - r-ape
  - r-cba
  - r-dendextend
  - r-dendsort
  - r-dynamictreecut
  - r-factominer
  - r-fastcluster
  - r-fpc
  - r-gplots
  - r-knitr
  - r-labdsv
  - r-mclust
  - r-pheatmap
  - r-proxy
  - r-pvclust
  - r-remotes
