<?xml version="1.0" encoding="UTF-8"?>
{# Moodle XML: a category, and in it one question of the type Embedded answers (Cloze) for each exercise. #}
{% from "exercise_parts.html" import method, working %}
<quiz>
<question type="category">
<category><text>$course$/top/{{ category }}</text></category>
</question>
{% for sheet in sheets %}
{% set table = sheet.table %}
<question type="cloze">
<name><text>{{ sheet.label }}</text></name>
<questiontext format="html"><text><![CDATA[
<p>How few {{ sheet.terms.many }} finish these tasks in time? {{ sheet.conventions }}</p>
{% for part in sheet.parts %}
<p><strong>{{ loop.index }}. {{ part.question }}</strong></p>
{% if part.room == "table" %}
<table class="table table-sm">
<tr>{% for heading in table %}<th>{{ heading }}</th>{% endfor %}<th>Earliest start</th><th>Latest start</th></tr>
{% for name in table["Task"] %}
{% set task = loop.index0 %}
<tr>{% for cells in table.values() %}<td>{{ cells[task] }}</td>{% endfor %}{% for blank in part.blanks if blank.label == name %}<td>{{ cloze(blank) }}</td>{% endfor %}</tr>
{% endfor %}
</table>
{% else %}
{{ method(part.method) }}
{% for blank in part.blanks %}<p>{{ blank.label }} {{ cloze(blank) }}</p>{% endfor %}
{% endif %}
{% endfor %}
]]></text></questiontext>
<generalfeedback format="html"><text><![CDATA[
{% for part in sheet.parts %}
<p><strong>{{ loop.index }}. {{ part.answer or part.question }}</strong></p>
{{ working(part) }}
{% endfor %}
]]></text></generalfeedback>
</question>
{% endfor %}
</quiz>
