"""The requests that the page on the screen would send if each of its controls were used."""

import json

_LAYOUT = "JSON.stringify(window.store.getState().layout)"


def components_on(page):
    """Their properties, by the id as Dash writes it."""
    found, waiting = {}, [json.loads(page.evaluate(_LAYOUT))]
    while waiting:
        node = waiting.pop()
        if isinstance(node, dict) and "namespace" in node and "id" in node.get("props", {}):
            found[_written(node["props"]["id"])] = node["props"]
        waiting += (
            node.values() if isinstance(node, dict) else node if isinstance(node, list) else []
        )
    return found


def _written(given):
    return given if isinstance(given, str) else json.dumps(given, sort_keys=True, separators=",:")


def _matches(wanted, components):
    if not wanted.startswith("{"):
        return [components[wanted]] if wanted in components else []
    pattern = json.loads(wanted)
    return [
        props
        for props in components.values()
        if isinstance(props["id"], dict)
        and props["id"].keys() == pattern.keys()
        and all(isinstance(part, list) or props["id"][key] == part for key, part in pattern.items())
    ]


def is_on(callback, components):
    return any(_matches(one["id"], components) for one in callback["inputs"])


def _argument(wanted, name, components):
    found = _matches(wanted, components)
    if "ALL" not in wanted:
        found = found[:1] or [{"id": json.loads(wanted) if wanted.startswith("{") else wanted}]
    given = [{"id": props["id"], "property": name, "value": props.get(name)} for props in found]
    return given if "ALL" in wanted else given[0]


def _body(callback, components):
    key = callback["output"]
    outputs = [] if callback.get("no_output") else key.strip(".").split("...")
    outputs = [_argument(*output.rsplit(".", 1), components) for output in outputs]
    for output in _flat(outputs):
        del output["value"]
    return {
        "output": key,
        "outputs": outputs if key.startswith("..") or not outputs else outputs[0],
        **{
            part: [_argument(one["id"], one["property"], components) for one in callback[part]]
            for part in ("inputs", "state")
        },
    }


def _flat(arguments):
    return [one for given in arguments for one in (given if isinstance(given, list) else [given])]


def _used(name, props, job_request):
    """What the property holds once a user has had a hand in it."""
    value = props.get(name)
    if name.startswith("n_") or name.endswith("_clicks"):
        return (value or 0) + 1
    if name == "checked":
        return not value
    if name == "data":
        return value or (job_request if str(props["id"]).endswith("-request") else {"some": 1})
    if name != "value" or isinstance(value, bool):
        return value or {"some": 1}
    if isinstance(value, list):
        return value[:-1]
    offered = [
        one.get("value") if isinstance(one, dict) else one for one in props.get("data") or ()
    ]
    others = [one for one in offered if one not in (value, None)]
    return others[0] if others else (value or 0) + 1 if not isinstance(value, str) else value


def requests_of(callback, components, job_request):
    """One for each input, twelve at most. An empty name field is filled in, as saving needs one."""
    count = len(_flat(_body(callback, components)["inputs"]))
    for place in range(min(max(count, 1), 12)):
        body = _body(callback, components)
        for field in _flat(body["state"]):
            if field["property"] == "value" and not field["value"] and "name" in str(field["id"]):
                field["value"] = "A name"
        causes = _flat(body["inputs"])[place : place + 1]
        for cause in causes:
            props = components.get(_written(cause["id"]), {"id": cause["id"]})
            cause["value"] = _used(cause["property"], props, job_request)
        yield body | {"changedPropIds": [f"{_written(c['id'])}.{c['property']}" for c in causes]}
