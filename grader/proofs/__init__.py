"""Proofs that a language is not regular, decided for every p and every split."""
