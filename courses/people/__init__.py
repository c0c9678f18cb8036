"""Accounts and membership: who gets in, how, and what becomes of their data."""
