"""Word files opened in LibreOffice."""

import io
import re
import shutil
import subprocess
import zipfile

from tests.samples import unavailable

MACRO = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
script:language="StarBasic">Sub Settle(folder, count)
  Dim how(0) As New com.sun.star.beans.PropertyValue
  how(0).Name = "FilterName" : how(0).Value = "MS Word 2007 XML"
  For n = 0 To CInt(count) - 1
    For Each verb In Array("Reject", "Accept")
      doc = StarDesktop.loadComponentFromURL(folder + "/" + CStr(n) + ".docx", "_blank", 0, Array())
      helper = createUnoService("com.sun.star.frame.DispatchHelper")
      helper.executeDispatch(doc.CurrentController.Frame, ".uno:" + verb + "AllTrackedChanges", "", 0, Array())
      doc.storeToURL(folder + "/" + verb + CStr(n) + ".docx", how())
      doc.close(True)
    Next
  Next
End Sub</script:module>"""


def settled_in_libreoffice(files, folder):
    """Each file with all its changes rejected, and with all accepted."""
    if not shutil.which("soffice"):
        unavailable("LibreOffice (soffice) is not installed")
    for n, data in enumerate(files):
        (folder / f"{n}.docx").write_bytes(data)
    office = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    subprocess.run([*office, "--terminate_after_init"], check=True, capture_output=True, timeout=120)
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(MACRO)
    call = f'macro:///Standard.Module1.Settle("{folder.as_uri()}","{len(files)}")'
    subprocess.run([*office, call], check=True, capture_output=True, timeout=240)
    return [
        [without_cell_marks(folder / f"{verb}{n}.docx") for verb in ("Reject", "Accept")] for n in range(len(files))
    ]


def without_cell_marks(path):
    """LibreOffice 7.4 settles a column's text, but writes the marks on its cells back out as they came."""
    out = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<w:cell(?:Ins|Del) [^>]*/>", b"", old.read(name)))
    return out.getvalue()
