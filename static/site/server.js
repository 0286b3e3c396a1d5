// Requests that htmx does not make.

export const UNREACHABLE = "The server cannot be reached. What you typed is still here.";
export const SIGNED_OUT = "You are signed out. Sign in again in another tab; what you typed is still here.";

const notice = document.getElementById("trouble");
export const isTroubled = () => !notice.hidden;

export function trouble(message) {
  if (message && notice.firstChild?.data === message) return; // a link in it may be under the pointer
  notice.textContent = message;
  notice.hidden = !message;
  if (message === SIGNED_OUT) notice.append(" ", Object.assign(document.createElement("a"), { href: "/sign-in/", target: "_blank", textContent: "Sign in" }));
}

export function csrfToken() {
  return document.cookie.match(/(?:^|; )stratmatrix_csrf=([^;]+)/)?.[1] ?? "";
}

/** The server reads and writes a page's numbers in the style that the page was drawn in. */
export const pageNumbers = document.body.dataset.numbers ?? "";
export const ownHeaders = () => ({ "X-CSRFToken": csrfToken(), "X-Numbers": pageNumbers });

/** The response to a POST of `body`, or to a GET without one; else an Error whose message is fit to show. */
export async function request(url, body, headers = {}) {
  let response;
  if (body instanceof FormData) body.delete("csrfmiddlewaretoken"); // the cookie's is never out of date
  try {
    const keepalive = typeof body === "string" && body.length < 15000; // lets a save outlive the page
    response = await fetch(url, { method: body ? "POST" : "GET", body, keepalive, headers: { ...ownHeaders(), ...headers } });
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (response.headers.has("X-Refusal")) throw Object.assign(new Error(decodeURIComponent(response.headers.get("X-Refusal"))), { final: response.status < 500 });
  if (new URL(response.url).pathname === "/sign-in/" || response.status === 403) throw new Error(SIGNED_OUT);
  if (response.status === 404) {
    throw Object.assign(new Error("This has been deleted, or is no longer shared with you. What you typed is still here."), { final: true });
  }
  if (response.status === 503) throw new Error("The server cannot use its database just now. What you typed is still here.");
  if (!response.ok) throw new Error(`The server refused that (error ${response.status}). What you typed is still here.`);
  return response;
}
