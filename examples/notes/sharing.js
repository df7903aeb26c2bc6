import 'xylite/elements/sync-status';

const KEY = 'notes-example-server';

/** Connects the notebook to the server in the form. All but the password is kept for the next visit. */
export function offerSharing(notebook, form, status) {
  function connect() {
    const { password, ...server } = Object.fromEntries(new FormData(form));
    localStorage.setItem(KEY, JSON.stringify(server));
    void status.link?.stop();
    status.link = server.address ? notebook.share({ ...server, password }) : undefined;
  }

  form.addEventListener('submit', (event) => {
    event.preventDefault();
    connect();
  });

  const kept = JSON.parse(localStorage.getItem(KEY)) ?? {};
  for (const [name, value] of Object.entries(kept)) form.elements[name].value = value;
  if (kept.username) form.closest('details').open = true;
  else if (kept.address) connect();
}
