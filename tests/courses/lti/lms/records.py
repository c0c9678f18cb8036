"""What the loopback LMS holds."""

from dataclasses import dataclass, field
from functools import cache
from itertools import count

from cryptography.hazmat.primitives.asymmetric import rsa

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
SCORE = "https://purl.imsglobal.org/spec/lti-ags/scope/score"
LINE_ITEM = "https://purl.imsglobal.org/spec/lti-ags/scope/lineitem"
ROSTER = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"
VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/"

_ids = count(2)


def new_id():
    return str(next(_ids))


@cache
def rsa_key(name):
    """One for each name, as they are slow to make."""
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


@dataclass(eq=False)
class Person:
    given_name: str = "Ada"
    family_name: str = "Lovelace"
    email: str = "ada@example.org"
    id: str = field(default_factory=new_id)


@dataclass(eq=False)
class Column:
    """`grades` and `stamps` go by a person's id."""

    label: str
    scoreMaximum: float
    resourceId: str = ""
    resourceLinkId: str = ""
    tag: str = ""
    is_published: bool = True
    id: str = field(default_factory=new_id)
    grades: dict = field(default_factory=dict)
    stamps: dict = field(default_factory=dict)


@dataclass(eq=False)
class Course:
    """`roles` gives each person's: teacher, assistant, student, observer or test-student."""

    title: str = "Automata 101"
    history: list = field(default_factory=list)
    is_concluded: bool = False
    id: str = field(default_factory=new_id)
    roles: dict = field(default_factory=dict)
    links: list = field(default_factory=list)
    columns: list = field(default_factory=list)

    def enrol(self, role="student", person=None, **details):
        person = person or Person(**details)
        self.roles[person] = role
        return person

    def add_link(self, title="An activity", custom=None, line_item=None):
        link = Link(self, title, dict(custom or {}))
        if line_item:
            link.column = Column(**line_item, resourceLinkId=link.id)
            self.columns.append(link.column)
        self.links.append(link)
        return link

    def copy(self, title):
        """New ids for everything, the same custom parameters, and nobody enrolled."""
        copy = Course(title, [self.id, *self.history])
        for link in self.links:
            kept = link.column and {key: getattr(link.column, key) for key in ("label", "scoreMaximum", "resourceId")}
            copy.add_link(link.title, link.custom, kept)
        return copy


@dataclass(eq=False)
class Link:
    course: Course
    title: str
    custom: dict
    column: Column | None = None
    id: str = field(default_factory=new_id)
