// Builds elements. Text always becomes a text node, and never markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, { dataset = {}, ...properties } = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  Object.assign(made.dataset, dataset);
  made.append(...children.filter((child) => child || child === 0));
  return made;
}

// A value that is none of the options is shown all the same, so that it can be refused.
export function choice(options, value, properties) {
  const offered = options.includes(value) ? options : [...options, value];
  const named = (option) => new Option(option.replaceAll("_", " "), option, false, option === value);
  return element("select", properties, ...offered.map(named));
}

export function checkbox(title, checked, onchange, properties = {}) {
  const box = element("input", { type: "checkbox", checked, onchange: () => onchange(box.checked) });
  return element("label", properties, box, title);
}

export function say(line, text) {
  line.textContent = text ?? "";
  line.hidden = !text;
}
