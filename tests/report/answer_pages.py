"""Read an answer page as a browser would: its text by section, its tables, and the tags that it uses."""

import re
from collections import defaultdict
from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.addresses, self.titles = set(), [], []
        self.tables, self._texts = defaultdict(list), defaultdict(str)
        self._section, self._inside = "head", None
        self.source = path.read_text("utf-8")
        self.feed(self.source)

    def __getitem__(self, section):
        return " ".join(self._texts[section].split())

    def numbers(self, section, pattern):
        """The numbers that stand where ``pattern`` has a #."""
        found = re.search(re.escape(pattern).replace(r"\#", r"(−?[\d,]*\.?\d+)"), self[section])
        assert found, self[section]
        return [float(text.replace(",", "").replace("−", "-")) for text in found.groups()]

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]
        if tag in ("header", "section"):
            self._section = dict(attributes).get("id", tag)
        if tag == "tr":
            self.tables[self._section].append([])
        if tag in ("td", "th"):
            self.tables[self._section][-1].append("")
        if tag in ("td", "th", "title", "style"):
            self._inside = tag

    def handle_endtag(self, tag):
        self._inside = None if tag == self._inside else self._inside

    def handle_data(self, data):
        if self._inside in ("td", "th"):
            self.tables[self._section][-1][-1] += data
        elif self._inside == "title":
            self.titles.append(data)
        elif not self._inside:
            self._texts[self._section] += data

    def column(self, section, name):
        header, *rows = self.tables[section]
        return [row[header.index(name)] for row in rows if row != header]
