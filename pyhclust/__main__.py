from pyhclust.cli._main import main

main()
