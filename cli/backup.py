"""Copy a workspace into one file, also while it is served."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(parsed: argparse.Namespace) -> None:
    raise NotImplementedError
