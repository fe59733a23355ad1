"""Make a workspace from a backup."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(parsed: argparse.Namespace) -> None:
    raise NotImplementedError
