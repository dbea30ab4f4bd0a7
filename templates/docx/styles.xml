<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
{% macro style(id, name, size, sans=false, bold=false, quiet=false) %}
<w:style w:type="paragraph" w:styleId="{{ id }}"><w:name w:val="{{ name }}"/><w:basedOn w:val="Normal"/><w:qFormat/>
<w:pPr>{{ caller() }}</w:pPr>
<w:rPr>
{% if sans %}<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:cs="Arial"/>{% endif %}
{% if bold %}<w:b/>{% endif %}
{% if quiet %}<w:color w:val="5D6168"/>{% endif %}
<w:sz w:val="{{ size * 2 }}"/></w:rPr></w:style>
{% endmacro %}
<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">
<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/><w:sz w:val="22"/><w:lang w:val="en-US"/></w:rPr></w:rPrDefault></w:docDefaults>
<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>
{% call style("BodyText", "Body Text", 11) %}<w:spacing w:after="140" w:line="259" w:lineRule="auto"/>{% endcall %}
{% for size in (13, 12, 11, 11) %}
{% set level = loop.index0 %}
{% call style("Heading" ~ loop.index, "heading " ~ loop.index, size, bold=true) %}<w:keepNext/><w:spacing w:before="{{ 220 if level else 400 }}" w:after="120"/><w:outlineLvl w:val="{{ level }}"/>{% endcall %}
{% endfor %}
{% call style("ListBullet", "List Bullet", 11) %}<w:numPr><w:numId w:val="1"/></w:numPr><w:spacing w:after="100" w:line="259" w:lineRule="auto"/>{% endcall %}
{% call style("Note", "Note", 9) %}<w:spacing w:after="120"/>{% endcall %}
{% call style("Omission", "Omission", 11) %}<w:spacing w:before="100" w:after="140"/><w:jc w:val="center"/>{% endcall %}
{% call style("TableText", "Table Text", 8, sans=true) %}<w:spacing w:before="40" w:after="40"/>{% endcall %}
{% call style("TableHeading", "Table Heading", 8, sans=true, bold=true) %}<w:keepNext/><w:spacing w:before="40" w:after="40"/>{% endcall %}
{% call style("Title", "Title", 17) %}<w:spacing w:after="100"/>{% endcall %}
{% call style("Header", "header", 8, sans=true, quiet=true) %}<w:spacing w:after="50"/>{% endcall %}
{% call style("Key", "Key", 8, sans=true, quiet=true) %}<w:pBdr><w:bottom w:val="single" w:sz="4" w:space="6" w:color="BFBFBF"/></w:pBdr><w:spacing w:after="280"/>{% endcall %}
{% call style("Footer", "footer", 8, sans=true, quiet=true) %}<w:jc w:val="right"/>{% endcall %}
{% call style("CommentText", "annotation text", 9, sans=true) %}<w:spacing w:after="60"/>{% endcall %}
<w:style w:type="table" w:styleId="TableGrid"><w:name w:val="Table Grid"/><w:tblPr>
<w:tblBorders>
{% for side in ("top", "left", "bottom", "right", "insideH", "insideV") %}
<w:{{ side }} w:val="single" w:sz="4" w:space="0" w:color="999999"/>
{% endfor %}
</w:tblBorders>
<w:tblCellMar><w:left w:w="50" w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar>
</w:tblPr></w:style>
</w:styles>
