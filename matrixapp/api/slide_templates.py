"""The PowerPoint template of a study's slides."""

from typing import Any

from django.http import HttpRequest
from ninja import Query, Router, Status

from matrixapp.api.studies import caller, sent_file
from matrixapp.services import slide_templates
from matrixapp.services.accounts.access import Right, fetch

router = Router(tags=["Studies"])
ADDRESS = "/studies/{int:id}/slide-template"
FILE = {
    "requestBody": {
        "required": True,
        "description": "A .potx or .pptx file.",
        "content": {"application/octet-stream": {}},
    }
}


@router.put(ADDRESS, response={204: None}, url_name="slide_template", openapi_extra=FILE)
def put_slide_template(request: HttpRequest, id: int, name: str = Query("Template", min_length=1)) -> Any:
    """The study's slides then come in its layouts, fonts and colours."""
    study = fetch(caller(request), id, Right.CHOOSE).study
    slide_templates.set_template(study=study, name=name, content=sent_file(request))
    return Status(204, None)


@router.delete(ADDRESS, response={204: None}, url_name="slide_template")
def delete_slide_template(request: HttpRequest, id: int) -> Any:
    """The slides go back to the plain design."""
    slide_templates.remove_template(study=fetch(caller(request), id, Right.CHOOSE).study)
    return Status(204, None)
