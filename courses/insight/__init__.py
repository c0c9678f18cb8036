"""What staff learn from a class's answers: common mistakes, success and attempts."""
