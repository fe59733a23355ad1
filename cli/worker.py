"""Run jobs for a server on this or another machine."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(parsed: argparse.Namespace) -> None:
    raise NotImplementedError
