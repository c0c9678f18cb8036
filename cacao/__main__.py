from cacao.cli import main

raise SystemExit(main())
