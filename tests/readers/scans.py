"""Scans of our own making, drawn with the font that Pillow carries."""

import io
import os
import re

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from regdiff.model.errors import RegdiffError
from regdiff.readers.ocr.engine import find_engine


def need_ocr():
    """CI installs OCR, so there its absence is a failure."""
    try:
        find_engine()
    except RegdiffError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


class Paper:
    """A slip of 11-point type, measured in points. In text, `~~` strikes and `__` underlines."""

    SIZE = 11
    FINE = 600 / 72  # pixels a point

    def __init__(self, width=360, height=110):
        self.image = Image.new("L", (round(width * self.FINE), round(height * self.FINE)), 255)
        self.draw = ImageDraw.Draw(self.image)
        self.font = ImageFont.load_default(self.SIZE * self.FINE)

    def line(self, *points, width=0.6):
        self.draw.line([value * self.FINE for value in points], 0, round(width * self.FINE))

    def fill(self, *corners, grey):
        self.draw.rectangle([value * self.FINE for value in corners], grey)

    def text(self, x, y, text, grey=0, bold=False):
        for part in filter(None, re.split(r"(~~.*?~~|__.*?__)", text)):
            drop = {"~~": -0.27, "__": 0.13}.get(part[:2])
            words = part[2:-2] if drop else part
            self.draw.text((x * self.FINE, y * self.FINE), words, grey, self.font, "ls", stroke_width=2 * bold)
            end = x + self.font.getlength(words) / self.FINE
            if drop:
                self.line(x, y + drop * self.SIZE, end, y + drop * self.SIZE)
            x = end

    def scan(self, dpi=200, skew=0.8):
        turned = self.image.rotate(skew, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        return turned.resize([round(side * dpi / 600) for side in turned.size], Image.Resampling.BOX)


def typed(*lines, **scan):
    paper = Paper(height=50 + 15 * len(lines))
    for n, line in enumerate(lines):
        paper.text(25, 35 + 15 * n, line)
    return paper.scan(**scan)


def soiled(image):
    """Blurred, faded, shadowed on one side, grainy and speckled."""
    chance = np.random.default_rng(1)
    grey = np.asarray(image.filter(ImageFilter.GaussianBlur(0.5))) * np.linspace(0.6, 0.8, image.width) + 40
    grey += chance.normal(0, 5, grey.shape)
    grey[chance.random(grey.shape) < 0.001] = 0
    return Image.fromarray(grey.clip(0, 255).astype(np.uint8))


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()
