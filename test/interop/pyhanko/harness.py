"""Drives pyHanko: one JSON request a line on standard input, one JSON reply a line. Files are paths.

It fetches no certificate or revocation evidence: `trust` and `crls` name files. Only `tsa`, on loopback, is contacted.
"""

import asyncio
import json
import logging
import sys
from datetime import datetime
from io import BytesIO
from pathlib import Path
from urllib.parse import urlsplit

from asn1crypto import cms
from pyhanko.keys import load_certs_from_pemder
from pyhanko.pdf_utils.form_tools import populate_static_text_field
from pyhanko.pdf_utils.generic import ArrayObject, DictionaryObject, NumberObject, StreamObject, pdf_name, pdf_string
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers, timestamps, validation
from pyhanko_certvalidator import ValidationContext

PERMISSIONS = {
    "no-changes": fields.MDPPerm.NO_CHANGES,
    "forms": fields.MDPPerm.FILL_FORMS,
    "annotations": fields.MDPPerm.ANNOTATE,
}


def read(path):
    return Path(path).read_bytes()


def context(request):
    return ValidationContext(
        trust_roots=list(load_certs_from_pemder(request.get("trust", []))),
        crls=[read(path) for path in request.get("crls", [])],
        moment=datetime.fromisoformat(request["at"].replace("Z", "+00:00")) if "at" in request else None,
        allow_fetching=False,
        revocation_mode="require",
    )


def timestamper(request):
    if urlsplit(request["tsa"]).hostname != "127.0.0.1":
        raise ValueError(f"Not one of the test's servers: {request['tsa']}")
    return timestamps.HTTPTimeStamper(request["tsa"], timeout=120)


def signer(request):
    passphrase = request["password"].encode()
    return signers.SimpleSigner.load_pkcs12(request["p12"], passphrase=passphrase, prefer_pss=request.get("pss", False))


def open_pdf(request):
    """Unless it is `lenient`, pyHanko refuses such habits as Word's hybrid cross-references."""
    reader = PdfFileReader(BytesIO(read(request["file"])), strict=not request.get("lenient"))
    if reader.encrypted:
        reader.decrypt(request.get("pdfPassword", ""))
    return reader


def begin_update(request):
    writer = IncrementalPdfFileWriter(BytesIO(read(request["file"])), strict=not request.get("lenient"))
    if writer.prev.encrypted:
        writer.encrypt(request.get("pdfPassword", ""))
    return writer


def written(writer):
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


async def sign(request):
    """`box` is PDF's rectangle on the first page. `locks` names form fields. `legacy` asks for adbe.pkcs7.detached."""
    level, name = request.get("level", "B"), request.get("field", "Signature")
    is_long_term = level.startswith("LT")
    subfilters = fields.SigSeedSubFilter
    metadata = signers.PdfSignatureMetadata(
        field_name=name,
        subfilter=subfilters.ADOBE_PKCS7_DETACHED if request.get("legacy") else subfilters.PADES,
        certify="certify" in request,
        docmdp_permissions=PERMISSIONS[request.get("certify", "forms")],
        embed_validation_info=is_long_term,
        validation_context=context(request) if is_long_term else None,
        use_pades_lta=level == "LTA",
    )
    lock = fields.FieldMDPSpec(fields.FieldMDPAction.INCLUDE, request["locks"]) if "locks" in request else None
    field = fields.SigFieldSpec(name, box=request.get("box"), field_mdp_spec=lock)
    authority = None if level == "B" else timestamper(request)
    pdf_signer = signers.PdfSigner(metadata, signer(request), timestamper=authority, new_field_spec=field)
    return (await pdf_signer.async_sign_pdf(begin_update(request))).getvalue()


async def sign_cms(request):
    """Level B or T. `packaging` is cades or cades-detached."""
    signature = await signer(request).async_sign_general_data(
        read(request["file"]),
        "sha256",
        detached=request["packaging"] == "cades-detached",
        use_cades=True,
        timestamper=None if request.get("level", "B") == "B" else timestamper(request),
    )
    return signature.dump()


async def timestamp(request):
    stamper = signers.PdfTimeStamper(timestamper(request))
    return (await stamper.async_timestamp_pdf(begin_update(request), "sha256")).getvalue()


async def fill(request):
    writer = begin_update(request)
    populate_static_text_field(writer, request["field"], TextBoxStyle(), request["text"])
    return written(writer)


async def draw(request):
    """Adds the operators in `content` to the first page."""
    writer = begin_update(request)
    writer.add_stream_to_page(0, writer.add_object(StreamObject(stream_data=request["content"].encode())))
    return written(writer)


async def annotate(request):
    """Adds a note to the first page."""
    writer = begin_update(request)
    note = {
        "/Type": pdf_name("/Annot"),
        "/Subtype": pdf_name("/Text"),
        "/Rect": ArrayObject(map(NumberObject, [20, 20, 40, 40])),
        "/Contents": pdf_string(request["text"]),
    }
    annotation = DictionaryObject({pdf_name(key): value for key, value in note.items()})
    writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(annotation))
    return written(writer)


def verdict(status):
    return {
        "passes": bool(status.bottom_line),
        "intact": status.intact and status.valid,
        "trusted": status.trusted,
        "revoked": status.revoked,
        "summary": status.summary(),
    }


async def verify(request):
    """A verdict for each signature of a PDF, in the order of signing."""
    verdicts = []
    for signature in open_pdf(request).embedded_regular_signatures:
        status = await validation.async_validate_pdf_signature(signature, context(request))
        changes = status.modification_level
        suspicion = str(status.diff_result) if isinstance(status.diff_result, Exception) else None
        later = {"changes": changes and changes.name, "permitted": status.docmdp_ok, "suspicion": suspicion}
        verdicts.append(verdict(status) | later | {"field": signature.field_name})
    return verdicts


async def verify_long_term(request):
    """Whether each signature of a PDF passes on the evidence in the file alone."""
    verdicts = []
    for signature in open_pdf(request).embedded_regular_signatures:
        store = validation.DocumentSecurityStore.read_dss(signature.reader)
        settings = {"trust_roots": list(load_certs_from_pemder(request["trust"])), "revocation_mode": "require"}
        status = await validation.async_validate_pdf_signature(signature, store.as_validation_context(settings))
        verdicts.append(verdict(status))
    return verdicts


async def verify_cms(request):
    """pyHanko reads only a CMS file that has one signer."""
    signed_data = cms.ContentInfo.load(read(request["file"]))["content"]
    if request.get("detached"):
        content = read(request["detached"][0])
        return [verdict(await validation.async_validate_detached_cms(content, signed_data, context(request)))]
    status = await validation.async_validate_cms_signature(
        signed_data, status_cls=validation.StandardCMSSignatureStatus, validation_context=context(request)
    )
    return [verdict(status)]


JUDGES = {"verify": verify, "verifyLongTerm": verify_long_term, "verifyCms": verify_cms}
WRITERS = {"sign": sign, "signCms": sign_cms, "timestamp": timestamp, "fill": fill, "draw": draw, "annotate": annotate}


async def answer(request):
    if request["verb"] in JUDGES:
        return await JUDGES[request["verb"]](request)
    Path(request["output"]).write_bytes(await WRITERS[request["verb"]](request))
    return request["output"]


# pyHanko logs a traceback for each fault that it also reports.
logging.disable(logging.CRITICAL)

for line in sys.stdin:
    try:
        reply = {"result": asyncio.run(answer(json.loads(line)))}
    except Exception as error:
        reply = {"error": f"{type(error).__name__}: {error}"}
    print(json.dumps(reply), flush=True)
