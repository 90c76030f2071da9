// Gives a downloaded chart its title. On the page the title stands above the chart, outside Plotly.
// Plotly copies the layout as its button is clicked, so the title need be there only for that moment.
// Streamlit drops a script that holds anything like a tag.

if (!("titlesSlides" in document.body.dataset)) {
  document.body.dataset.titlesSlides = "";
  addEventListener("click", ({ target }) => {
    const button = target instanceof Element && target.closest('.modebar-btn[data-title^="Download"]');
    const chart = /** @type {any} */ (button && button.closest(".js-plotly-plot"));
    if (!chart?.layout.meta) return;
    const { layout } = chart;
    chart.layout = {
      ...layout,
      title: { text: layout.meta, font: { size: 20 }, x: 0.02, xanchor: "left", y: 0.95, yanchor: "top" },
      margin: { ...layout.margin, t: 105, r: Math.max(24, layout.margin.r), l: 24, b: 24 },
    };
    setTimeout(() => (chart.layout = layout));
  }, { capture: true });
}
