// An editor plugin: a side panel that lists the nodes, and a line on each ticket that names its team.

function button(text, onclick) {
  return Object.assign(document.createElement('button'), { textContent: text, className: 'problem', onclick });
}

export default {
  bind(editor) {
    editor.addNodeRenderer('triage:ticket', (element, node) => {
      element.textContent = `Goes to ${node.config?.team ?? 'support'}`;
    });
  },

  init({ addPanel, canvas, on }) {
    const show = node => {
      canvas.select([node.id]);
      canvas.panTo((node.position?.x ?? 0) + 100, (node.position?.y ?? 0) + 50);
    };

    const logTickets = () => {
      for (const ticket of canvas.getGraph().nodes?.filter(node => node.type === 'triage:ticket') ?? []) {
        const log = canvas.addNode('core:log');
        if (log) canvas.addEdge(`${ticket.id}.title`, `${log}.value`);
      }

      canvas.fit();
    };

    addPanel('Outline', element => {
      const draw = graph =>
        element.replaceChildren(
          ...(graph.nodes ?? []).map(node => button(`${node.id} (${node.type})`, () => show(node))),
          button('Log each ticket', logTickets),
        );
      draw(canvas.getGraph());
      return on('change', draw);
    });
  },
};
