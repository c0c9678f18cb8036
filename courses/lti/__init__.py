"""LTI 1.3 Advantage, as a tool: launches, deep linking, grades and rosters. See docs/lti.md."""
