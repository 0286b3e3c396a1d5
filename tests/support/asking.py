"""Reading a page as a browser would: its questions asked, and its markup taken away."""

from html.parser import HTMLParser

SPOKEN = ("aria-label", "placeholder", "title", "alt")


class Page(HTMLParser):
    """`words` is all that is shown or spoken, and `questions` the (address, question) that it would post."""

    def __init__(self, html):
        super().__init__()
        self.html, self.links, self.questions, self.posts, self._parts = html, [], [], [], []
        self._asks, self._is_script = None, False
        self.feed(html)
        self.words = " ".join(" ".join(self._parts).split())

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        self._is_script = tag in ("script", "style")
        self._parts += [given[name] for name in SPOKEN if given.get(name)]
        if tag == "a" and "href" in given:
            self.links.append(given["href"])
        elif tag == "form":
            self._asks = given.get("hx-post") if given.get("hx-trigger") == "load" else None
            self.posts += [given.get("action", "")] if given.get("method") == "post" else []
        elif tag == "input" and self._asks and given.get("name") == "question":
            self.questions.append((self._asks, given["value"]))

    def handle_endtag(self, tag):
        self._is_script = False

    def handle_data(self, data):
        if not self._is_script:
            self._parts.append(data)


def answered(client, address):
    """The page, once the questions on it have their answers."""
    response = client.get(address, follow=True)
    assert response.status_code == 200, address
    page = Page(response.content.decode())
    for asking, question in page.questions:
        assert client.post(asking, {"question": question}).status_code == 204
    return Page(client.get(address, follow=True).content.decode()) if page.questions else page
