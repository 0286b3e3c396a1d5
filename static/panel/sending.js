// One answer on its way to the server.
import { request, trouble } from "../site/server.js";

const RETRY_MS = 3000;
const HEADERS = { "Content-Type": "application/x-www-form-urlencoded", "X-Answer": "1" };

export const send = (form, fields) => request(form.action, new URLSearchParams(fields).toString(), HEADERS);

/** Says why an answer is not saved, and waits until it is time to try again. */
export function pause(error) {
  trouble(`${error.message} Keep this page open: it goes on trying.`);
  return new Promise((resolve) => setTimeout(resolve, RETRY_MS));
}
