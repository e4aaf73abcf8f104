"""Spell plain data as YAML in a random mix of every style, with comments wherever they may stand."""

import itertools
import json


class Styler:
    def __init__(self, draw):
        self._draw, self._numbers = draw, itertools.count()
        self._step = " " * draw.choice([1, 2, 4])
        self._chance_of_comment = draw.choice([0, 0.2, 0.6])
        self.comments = []

    def text(self, data):
        if self._draw.random() < 0.15:
            text = self._flow(data, " ") + self._line_end()
        else:
            text = self._block(data, self._draw.choice(["", "", "  "]))
        start, end = self._draw.choice([("", ""), ("", ""), ("---\n", "...\n"), ("# top\n", "\n")])
        text = start + text + end
        text = text.removesuffix("\n") if self._draw.random() < 0.2 else text
        return text.replace("\n", self._draw.choice(["\n", "\n", "\r\n"]))

    def _comment(self):
        if self._draw.random() >= self._chance_of_comment:
            return ""
        self.comments.append(
            f"# c{next(self._numbers)}. {self._draw.choice(['ok', 'a: {b, ?', '}'])}"
        )
        return f" {self.comments[-1]}"

    def _line_end(self):
        return self._comment() + "\n"

    def _anchor(self):
        return f"&n#{next(self._numbers)} " if self._draw.random() < 0.15 else ""

    def _shuffled(self, data):
        return self._draw.sample(list(data.items()), len(data))

    def _scalar(self, text):
        quoted = [json.dumps(text), f"'{text}'"]
        return self._anchor() + self._draw.choice(quoted if "#" in text else [text, text, *quoted])

    def _block(self, data, indent):
        lines = []
        for key, value in self._shuffled(data):
            if comment := self._comment():
                lines.append(f"{indent}{comment.lstrip()}\n")
            if is_explicit := self._draw.random() < 0.2:
                lines.append(f"{indent}? {self._scalar(key)}{self._line_end()}")
                if value is None and self._draw.random() < 0.5:
                    continue
                lead = f"{indent}:"
            else:
                lead = f"{indent}{self._scalar(key)}{self._draw.choice(['', '', ' '])}:"
            lines.append(lead + self._block_value(value, indent, is_explicit))
        return "".join(lines)

    def _block_value(self, value, indent, is_explicit):
        inner, style = indent + self._step, self._draw.random()
        if value is None:
            return self._draw.choice(["", " ~", " null"]) + self._line_end()
        if isinstance(value, str) and style < 0.2:
            header = self._draw.choice(["|-", ">-"])
            return f" {self._anchor()}{header}{self._line_end()}{inner}{value}\n"
        if isinstance(value, str):
            lead = self._line_end() + inner if style < 0.3 else " "
            return lead + self._scalar(value) + self._line_end()
        if style < 0.35 or not value:
            return f" {self._flow(value, inner)}{self._line_end()}"
        if style < 0.6 and is_explicit:  # The first entry stands on the line of the colon.
            text = self._block(value, indent + "  ")
            return "\n" + text if text.lstrip().startswith("#") else " " + text.lstrip()
        return f" {self._anchor()}".rstrip() + self._line_end() + self._block(value, inner)

    def _flow(self, value, indent):
        def gap():
            comment = self._comment()
            return f"{comment}\n{indent}" if comment or self._draw.random() < 0.2 else " "

        if isinstance(value, str):
            return self._scalar(value)
        entries = []
        for key, each in self._shuffled(value):
            lead = self._draw.choice(["", "", "", "? "]) + self._scalar(key)
            if each is None:
                entries.append(lead + self._draw.choice(["", ":", ": ", ": null"]))
            else:
                entries.append(f"{lead}:{gap()}{self._flow(each, indent)}")
        body = "".join(
            f"{gap()}{each}{gap() if self._draw.random() < 0.2 else ''}," for each in entries
        )
        body = body if self._draw.random() < 0.3 else body.removesuffix(",")
        return f"{self._anchor()}{{{body}{gap()}}}"
