// Draws each element with a data-chart attribute. Users' text reaches the page only as SVG text or text nodes.
(() => {
  "use strict";
  const COLOURS = ["#1f5f99", "#d9622b", "#2e8b57", "#8a4fa3", "#b8961e", "#4aa3b5", "#c2417a", "#55616e"];
  const BAR = "#d5dce4";
  const INK = "#55616e";
  const STEP_HEIGHT = 24;

  const plain = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
  const number = (value) => {
    const size = Math.abs(value);
    if (size !== 0 && (size < 1e-4 || size >= 1e13)) return value.toExponential(0);
    return (size >= 1e5 ? compact : plain).format(value);
  };
  // Logarithms are taken here, since ECharts' own log axis fails on very small numbers.
  const formatter = (percent, log) => (log ? (value) => number(10 ** value) : percent ? (value) => `${plain.format(100 * value)}%` : number);
  const logged = (values, log) => values.map((value) => (!log ? value : value > 0 ? Math.log10(value) : null));
  const known = (value) => value !== null && value !== undefined;

  const tooltip = (lines) => {
    const box = document.createElement("div");
    for (const line of lines) box.appendChild(document.createElement("div")).textContent = line;
    return box;
  };

  const axis = (name, gap, more) => ({
    name, nameLocation: "middle", nameGap: gap, nameTextStyle: { color: INK }, scale: true,
    axisLine: { show: true, onZero: false }, splitLine: { lineStyle: { color: "#eef1f5" } }, ...more,
  });

  function levelAxis(chart, width) {
    const longest = Math.max(...chart.levels.map((level) => level.length));
    const fits = (longest + 1) * 6.3 * chart.levels.length < width - 120;
    const depth = fits ? 14 : Math.min(longest, 16) * 4.6 + 12;
    const label = { interval: chart.levels.length > 45 ? "auto" : 0, rotate: fits ? 0 : 45, width: fits ? width : 104, overflow: "truncate", fontSize: 11 };
    return { depth, option: axis(chart.xTitle, depth + 14, { type: "category", data: chart.levels, axisLabel: label, splitLine: { show: false } }) };
  }

  function numberAxis(chart) {
    const hasBars = Boolean(chart.bars || chart.histogram);
    const tight = hasBars || chart.percentX ? { min: "dataMin", max: "dataMax" } : {};
    const label = { formatter: formatter(chart.percentX, chart.logX), hideOverlap: true, showMinLabel: !hasBars, showMaxLabel: !hasBars };
    return { depth: 14, option: axis(chart.xTitle, 28, { minInterval: chart.logX ? 1 : 0, axisLabel: label, ...tight }) };
  }

  function intervals(chart, series, index, xs) {
    const colour = COLOURS[index % COLOURS.length];
    const rows = xs.map((x, i) => [x, series.lower[i], series.upper[i]]).filter((row) => row.every(known));
    const draw = series.style === "line"
      ? (item, api) => item.dataIndex > 0 ? undefined : {
        type: "polygon", style: { fill: colour, opacity: 0.16 },
        shape: { points: [...rows.map((row) => api.coord([row[0], row[1]])), ...rows.map((row) => api.coord([row[0], row[2]])).reverse()] },
      }
      : (item, api) => {
        const [x, y1] = api.coord([api.value(0), api.value(1)]);
        const shifted = x + dodge(chart, index);
        return { type: "line", style: { stroke: colour, lineWidth: 1.5 }, shape: { x1: shifted, y1, x2: shifted, y2: api.coord([0, api.value(2)])[1] } };
      };
    return { type: "custom", name: series.name, renderItem: draw, data: rows, encode: { x: 0, y: [1, 2] }, silent: true, clip: true, color: colour, tooltip: { show: false } };
  }

  // Estimates of several models at one level stand side by side.
  const dodge = (chart, index) => (chart.levels && chart.series[index].lower.length ? 7 * (index - (chart.series.length - 1) / 2) : 0);

  function guides(chart) {
    const data = [];
    if (known(chart.reference)) data.push({ yAxis: chart.reference });
    if (known(chart.mark)) data.push({ xAxis: logged([chart.mark], chart.logX)[0] });
    return { silent: true, symbol: "none", precision: 20, label: { show: false }, lineStyle: { color: INK, type: "dashed" }, data };
  }

  function histogram({ histogram: { from, to, y }, logX }) {
    const [starts, ends] = [from, to].map((edges) => logged(edges, logX));
    const draw = (item, api) => {
      const [left, top] = api.coord([api.value(0), api.value(2)]);
      const [right, bottom] = api.coord([api.value(1), 0]);
      return { type: "rect", shape: { x: left, y: top, width: Math.max(1, right - left - 1), height: bottom - top }, style: { fill: BAR } };
    };
    return { type: "custom", renderItem: draw, data: y.map((rows, i) => [starts[i], ends[i], rows, 0]), encode: { x: [0, 1], y: [2, 3] }, z: 1, silent: true, tooltip: { show: false } };
  }

  const boxPlots = (chart) => ({
    type: "boxplot", data: chart.boxes.map((box) => logged(box, chart.logY)), itemStyle: { color: BAR, borderColor: INK }, boxWidth: [4, 36], silent: true, tooltip: { show: false },
  });

  function plot(chart, width) {
    const x = chart.levels ? levelAxis(chart, width) : numberAxis(chart);
    const positions = (series) => (chart.levels ? series.y.map((_, i) => i) : logged(series.x, chart.logX));
    const pairs = (series) => logged(series.y, chart.logY).map((y, i) => [positions(series)[i], y]);
    const drawn = chart.series.map((series, index) => ({
      type: ["points", "dashes"].includes(series.style) ? "scatter" : "line", name: series.name, data: pairs(series), z: 3,
      // The axes hold every point, but rounding can put one on the edge just outside, where clipping would drop it.
      clip: false,
      color: COLOURS[index % COLOURS.length], showSymbol: series.style !== "line", symbol: series.style === "dashes" ? "rect" : "circle",
      symbolSize: series.style === "dashes" ? [16, 3] : series.y.length > 150 ? 4 : 7, symbolOffset: [dodge(chart, index), 0], markLine: index === 0 ? guides(chart) : undefined,
    }));
    const extras = chart.series.flatMap((series, index) => (series.lower.length ? [intervals(chart, series, index, positions(series))] : []));
    if (chart.diagonal) {
      const all = positions(chart.series[0]).filter(known);
      const ends = [Math.min(...all), Math.max(...all)].map((end) => [end, end]);
      extras.push({ type: "line", data: ends, symbol: "none", silent: true, lineStyle: { color: INK, type: "dashed", width: 1 }, tooltip: { show: false } });
    }
    if (chart.histogram) extras.push(histogram(chart));
    if (chart.boxes) extras.push(boxPlots(chart));
    const yAxis = [axis(chart.yTitle, 50, { minInterval: chart.logY ? 1 : 0, axisLabel: { formatter: formatter(chart.percentY, chart.logY) } })];
    if (chart.bars) {
      // Bars keep to the lower half, under the series.
      const tallest = Math.max(...chart.bars.y);
      yAxis.push(axis(chart.bars.name, 42, {
        scale: false, max: 2.2 * tallest, splitLine: { show: false }, axisLine: { show: false }, axisLabel: { formatter: (value) => compact.format(value), showMaxLabel: false },
      }));
      extras.push({ type: "bar", name: chart.bars.name, yAxisIndex: 1, data: pairs(chart.bars), color: BAR, z: 1, barMaxWidth: 44, barCategoryGap: "15%" });
    }
    const describe = (item) => {
      const isBar = item.seriesType === "bar";
      const source = chart.series.find((series) => series.name === item.seriesName);
      const show = formatter(!isBar && chart.percentY, !isBar && chart.logY);
      const range = !isBar && source && known(source.lower[item.dataIndex]) ? ` (${show(source.lower[item.dataIndex])} to ${show(source.upper[item.dataIndex])})` : "";
      return `${item.seriesName}: ${known(item.value[1]) ? show(item.value[1]) : "none"}${range}`;
    };
    return {
      grid: { left: 66, right: chart.bars ? 58 : 18, top: 28, bottom: x.depth + 34 },
      legend: { show: chart.series.length > 1, top: 0, type: "scroll", data: chart.series.map((series) => series.name) },
      tooltip: {
        trigger: "axis", confine: true,
        formatter: (items) => tooltip([chart.levels ? chart.levels[items[0].value[0]] : formatter(chart.percentX, chart.logX)(items[0].value[0]), ...items.map(describe)]),
      },
      xAxis: x.option, yAxis, series: [...drawn, ...extras],
    };
  }

  function surface(chart) {
    const { x, y, z, name, middle } = chart.surface;
    const [xs, ys] = [x, y].map((values) => [...new Set(values)]);
    const scaled = z.map((value) => (middle && known(value) ? Math.log(value) : value));
    // The colours saturate at the 98th percentile, so that a thin corner does not bleach the rest.
    const sizes = scaled.filter(known).map(Math.abs).sort((a, b) => a - b);
    const reach = sizes[Math.floor(0.98 * sizes.length)] || 1;
    const shown = (value) => number(middle ? Math.exp(value) : value);
    const side = (title, gap, values) => axis(title, gap, { type: "category", data: values.map(number) });
    return {
      grid: { left: 66, right: 72, top: 10, bottom: 48 },
      xAxis: side(chart.xTitle, 28, xs), yAxis: side(chart.yTitle, 50, ys),
      visualMap: { min: -reach, max: reach, right: 0, top: "middle", text: [shown(reach), shown(-reach)], formatter: shown, inRange: { color: [COLOURS[0], "#f7f7f7", COLOURS[1]] } },
      tooltip: { confine: true, formatter: ({ dataIndex: i }) => tooltip([`${number(x[i])}, ${number(y[i])}`, `${name}: ${number(z[i])}`]) },
      series: [{ type: "heatmap", progressive: 0, data: scaled.map((value, i) => [xs.indexOf(x[i]), ys.indexOf(y[i]), known(value) ? Math.max(-reach, Math.min(reach, value)) : "-"]) }],
    };
  }

  /**
   * Lays the steps of a bridge under each other, so that their names can be read.
   * @param {{steps: string[], amounts: number[], isTotal: boolean[]}} bridge
   * @returns {object} the options of ECharts
   */
  function waterfall({ steps, amounts, isTotal }) {
    let reached = 0;
    const spans = amounts.map((amount, row) => {
      const start = isTotal[row] ? 0 : reached;
      reached = start + amount;
      return [start, reached, row];
    });
    /** @type {(row: number) => string} */
    const label = (row) => (!isTotal[row] && amounts[row] > 0 ? "+" : "") + number(amounts[row]);
    /** @type {(item: {dataIndex: number}, api: {coord: (point: number[]) => number[]}) => object} */
    const bar = ({ dataIndex: row }, api) => {
      const [[from, y], [to]] = spans[row].slice(0, 2).map((end) => api.coord([end, row]));
      const fill = COLOURS[isTotal[row] ? 0 : amounts[row] > 0 ? 1 : 2];
      return {
        type: "group",
        children: [
          { type: "rect", shape: { x: Math.min(from, to), y: y - 8, width: Math.max(1, Math.abs(to - from)), height: 16 }, style: { fill } },
          { type: "text", style: { text: label(row), x: Math.max(from, to) + 6, y, verticalAlign: "middle", fill: INK, fontWeight: isTotal[row] ? "bold" : "normal" } },
        ],
      };
    };
    const data = steps.map((value, row) => ({ value, textStyle: { fontWeight: isTotal[row] ? "bold" : "normal" } }));
    return {
      grid: { left: 8, right: 64, top: 8, bottom: 8, containLabel: true },
      xAxis: axis("", 0, { scale: false, axisLabel: { formatter: number, hideOverlap: true } }),
      yAxis: { type: "category", data, inverse: true, axisTick: { show: false }, axisLabel: { interval: 0 } },
      series: [{ type: "custom", renderItem: bar, data: spans, encode: { x: [0, 1], y: 2 }, silent: true }],
    };
  }

  for (const element of document.querySelectorAll("[data-chart]")) {
    const chart = JSON.parse(element.dataset.chart);
    if (chart.waterfall) element.style.height = `${40 + STEP_HEIGHT * chart.waterfall.steps.length}px`;
    const option = chart.waterfall ? waterfall(chart.waterfall) : chart.surface ? surface(chart) : plot(chart, element.clientWidth);
    const canvas = echarts.init(element, null, { renderer: "svg" });
    canvas.setOption({ animation: false, textStyle: { fontFamily: getComputedStyle(element).fontFamily }, ...option });
    addEventListener("resize", () => canvas.resize());
  }
})();
