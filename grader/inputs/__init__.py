"""The input types from which every kind declares its exercise and its answer. The site has one widget for each."""
