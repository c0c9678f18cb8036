"""The authors' notation: expressions with complement, intersection, difference and set-builders."""
