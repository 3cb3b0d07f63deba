@import io.ratesmith.report.internal.Page
@import java.util.List
@param Page page
@param String style
@param List<String> scripts
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${page.title()}</title>
$unsafe{"<style>" + style + "</style>"}
</head>
<body>
<header>
  <h1>${page.title()}</h1>
  @if(!page.remark().isEmpty())<p class="note">${page.remark()}</p>@endif
  <dl>
    @for(var figure : page.figures().entrySet())
      <div><dt>${figure.getKey()}</dt><dd>${figure.getValue()}</dd></div>
    @endfor
  </dl>
  @if(!page.warnings().isEmpty())
    <ul class="warnings">
      @for(String warning : page.warnings())<li>${warning}</li>@endfor
    </ul>
  @endif
  <nav>
    @for(int i = 0; i < page.sections().size(); i++)<a href="#section-${i}">${page.sections().get(i).title()}</a> @endfor
  </nav>
</header>
@for(int i = 0; i < page.sections().size(); i++)
  !{Page.Section section = page.sections().get(i);}
  <section id="section-${i}">
    <h2>${section.title()}</h2>
    @if(!section.note().isEmpty())<p class="note">${section.note()}</p>@endif
    <div class="charts">
      @for(Page.Figure figure : section.charts())
        <figure class="${figure.wide() ? "wide" : "half"}">
          <figcaption>${figure.caption()}</figcaption>
          <div class="chart" role="img" aria-label="${figure.caption()}" data-chart="${figure.json()}"></div>
        </figure>
      @endfor
    </div>
    @for(Page.Grid table : section.tables())
      <div class="table"><table>
        @if(!table.caption().isEmpty())<caption>${table.caption()}</caption>@endif
        <thead><tr>
          @for(int column = 0; column < table.header().size(); column++)<th class="${table.numeric().get(column) ? "number" : "text"}">${table.header().get(column)}</th>@endfor
        </tr></thead>
        <tbody>
          @for(List<String> row : table.rows())
            <tr>@for(int column = 0; column < row.size(); column++)<td class="${table.numeric().get(column) ? "number" : "text"}">${row.get(column)}</td>@endfor</tr>
          @endfor
        </tbody>
      </table></div>
    @endfor
  </section>
@endfor
@for(String script : scripts)
  $unsafe{"<script>" + script + "</script>"}
@endfor
</body>
</html>
