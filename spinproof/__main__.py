from spinproof.cli import main

main()
