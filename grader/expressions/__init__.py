"""Regular expressions: the syntax tree, its parsers, its printer and its automaton."""
