"""Add, list, change and remove the accounts of a site server."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(parsed: argparse.Namespace) -> None:
    raise NotImplementedError
