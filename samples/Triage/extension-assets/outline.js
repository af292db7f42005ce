// An editor plugin: a side panel that lists the nodes, and a line on each ticket that names its team.

export default {
  // The editor calls `bind` on every plugin, and then `init` on every plugin.
  bind(editor) {
    editor.addNodeRenderer('triage:ticket', (element, node) => {
      element.textContent = `Goes to ${node.config?.team ?? 'support'}`;
    });
  },

  init({ addPanel, canvas, on }) {
    addPanel('Outline', element => {
      drawOutline(element, canvas, canvas.getGraph());

      // `on` returns a function that stops listening. The editor calls it when the panel closes.
      return on('change', graph => drawOutline(element, canvas, graph));
    });
  },
};

function drawOutline(element, canvas, graph) {
  const nodes = graph.nodes ?? [];
  const nodeButtons = nodes.map(node => createButton(`${node.id} (${node.type})`, () => showNode(canvas, node)));
  const logButton = createButton('Log each ticket', () => logTickets(canvas));
  element.replaceChildren(...nodeButtons, logButton);
}

/** Selects a node, and moves the view to about its middle. */
function showNode(canvas, node) {
  canvas.select([node.id]);
  canvas.panTo((node.position?.x ?? 0) + 100, (node.position?.y ?? 0) + 50);
}

/** Adds a Log node after each ticket. */
function logTickets(canvas) {
  const nodes = canvas.getGraph().nodes ?? [];
  const tickets = nodes.filter(node => node.type === 'triage:ticket');
  for (const ticket of tickets) {
    // There is no id if the editor refuses the node.
    const logId = canvas.addNode('core:log');
    if (logId) {
      canvas.addEdge(`${ticket.id}.title`, `${logId}.value`);
    }
  }

  canvas.fit();
}

function createButton(text, onClick) {
  const button = document.createElement('button');
  button.textContent = text;
  button.className = 'problem';
  button.addEventListener('click', onClick);
  return button;
}
