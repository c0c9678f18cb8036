"""The long names that the LTI specifications give to claims and scopes."""

_SPEC = "https://purl.imsglobal.org/spec/"

VERSION = _SPEC + "lti/claim/version"
MESSAGE_TYPE = _SPEC + "lti/claim/message_type"
DEPLOYMENT = _SPEC + "lti/claim/deployment_id"
CONTEXT = _SPEC + "lti/claim/context"
RESOURCE_LINK = _SPEC + "lti/claim/resource_link"
ROLES = _SPEC + "lti/claim/roles"
CUSTOM = _SPEC + "lti/claim/custom"
PLATFORM = _SPEC + "lti/claim/tool_platform"
PRESENTATION = _SPEC + "lti/claim/launch_presentation"
GRADE_SERVICE = _SPEC + "lti-ags/claim/endpoint"
ROSTER_SERVICE = _SPEC + "lti-nrps/claim/namesroleservice"
DEEP_LINKING = _SPEC + "lti-dl/claim/deep_linking_settings"
CONTENT_ITEMS = _SPEC + "lti-dl/claim/content_items"
DEEP_LINKING_DATA = _SPEC + "lti-dl/claim/data"
TOOL_CONFIGURATION = _SPEC + "lti-tool-configuration"
PLATFORM_CONFIGURATION = _SPEC + "lti-platform-configuration"

SCORE_SCOPE = _SPEC + "lti-ags/scope/score"
LINE_ITEM_SCOPE = _SPEC + "lti-ags/scope/lineitem"
ROSTER_SCOPE = _SPEC + "lti-nrps/scope/contextmembership.readonly"
SCOPES = (SCORE_SCOPE, LINE_ITEM_SCOPE, ROSTER_SCOPE)

LTI_VERSION = "1.3.0"
LINK_REQUEST = "LtiResourceLinkRequest"
DEEP_LINKING_REQUEST = "LtiDeepLinkingRequest"

# Our custom parameters. Platforms keep them in their courses, so the names can never change.
REFERENCE = "cacao_item"
HISTORY = "cacao_history"
