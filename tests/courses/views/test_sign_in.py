from django.test import Client

from tests.factories import PASSWORD, make_user


def test_wrong_passwords_lock_out_one_user_and_not_the_classroom(client, db, settings):
    def sign_in(user, password):
        return client.post("/sign-in/", {"username": user.username, "password": password}).status_code

    clumsy, neighbour = make_user(), make_user()
    for _ in range(settings.AXES_FAILURE_LIMIT):
        sign_in(clumsy, "wrong")
    assert (sign_in(clumsy, PASSWORD), sign_in(neighbour, PASSWORD)) == (429, 302)


def test_an_expired_form_says_what_to_do(db):
    reply = Client(enforce_csrf_checks=True).post("/sign-in/")
    assert reply.status_code == 403
    assert "copy your work" in reply.text
