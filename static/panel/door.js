// Sends the secret that follows a link's # as a form, and takes it out of the address and the tab's history.

const form = document.querySelector("[data-door]");
const secret = location.hash.slice(1);

addEventListener("hashchange", () => location.replace(`${location.pathname}?${Date.now()}${location.hash}`)); // another link, in this tab

if (form && secret) {
  history.replaceState(null, "", location.pathname);
  form.elements.link.value = secret;
  form.hidden = true;
  document.querySelector("[data-opening]").hidden = false;
  form.submit();
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
}
