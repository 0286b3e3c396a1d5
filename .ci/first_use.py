"""A first start of the `stratmatrix` beside this Python: the setup link, the examples and every asset."""

import re
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, build_opener

import stratmatrix

PASSWORD = "plum-orchard-9"
browser = build_opener(HTTPCookieProcessor())


def visit(url: str, **fields: str) -> tuple[str, str]:
    with browser.open(url, urlencode(fields).encode() if fields else None, timeout=120) as answer:
        return answer.url, answer.read().decode(errors="replace")


def submit(url: str, page: str, **fields: str) -> tuple[str, str]:
    return visit(url, csrfmiddlewaretoken=re.findall(r'csrfmiddlewaretoken" value="(\w+)', page)[0], **fields)


def try_out(link: str) -> None:
    plan, page = submit(link, visit(link)[1], username="dean", password1=PASSWORD, password2=PASSWORD)
    for _ in range(600):
        if "<b data-value>38</b>" in (page := visit(plan)[1]):
            break
        time.sleep(0.2)
    assert "<b data-value>38</b>" in page
    home = visit(urljoin(plan, "/"))[1]
    examples = re.findall(r'"(/examples/[\w-]+/)"', home)
    assert examples
    pages = [page, home, *(submit(urljoin(plan, example), home)[1] for example in examples)]
    pages += [visit(urljoin(plan, path))[1] for path in ("explore/", "report/", "/api/v1/docs", "/admin/")]
    assert visit(urljoin(plan, "report.pptx"))[1].startswith("PK")
    assets = set(re.findall(r'"(/static/[^"]+)"', "".join(pages)))
    assert any("plotly" in asset for asset in assets)
    assert all(visit(urljoin(plan, asset))[1] for asset in assets)
    print(f"Served {len(examples)} examples and {len(assets)} static files.")


assert Path(stratmatrix.__file__).is_relative_to(sys.prefix)
program = str(Path(sys.executable).with_name("stratmatrix"))
Path("french.csv").write_text("Produit,Part de marché relative,Croissance\nThé,2,15%", encoding="utf-8")
assert b"Stars" in subprocess.check_output([program, "place", "french.csv"])  # the vocabulary is packed too
command = [program, "serve", "--no-browser", "--port", "0"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
    try:
        try_out(next(line.strip() for line in server.stdout or () if line.startswith("http")))
    finally:
        server.terminate()
