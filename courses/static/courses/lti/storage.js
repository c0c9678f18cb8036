// Without cookies, a storage keeps the secret that ties a launch to the browser that began it: the platform's if it
// offers one, and otherwise the frame's own.

const PATIENCE_MS = 4000;
const REPEAT_MS = 250;

function storageWindow(target) {
  const platform = window.parent === window ? window.opener : window.parent;
  try {
    return target === "_parent" ? platform : platform.frames[target];
  } catch {
    return null;
  }
}

/** Resolves to the platform's reply, or to null. The request is repeated, as the storage's frame may still be loading. */
function ask({ target, origin, key }, subject, value) {
  const request = { subject, key, value, message_id: `${subject}/${key}` };
  const send = () => storageWindow(target)?.postMessage(request, origin);
  const repeating = setInterval(send, REPEAT_MS);
  return new Promise((resolve) => {
    window.addEventListener("message", ({ data, origin: sender }) => {
      const isReply = data?.subject === `${subject}.response` && data.message_id === request.message_id;
      if (sender === origin && isReply) resolve(data.error ? null : data);
    });
    setTimeout(resolve, PATIENCE_MS, null);
    send();
  }).finally(() => clearInterval(repeating));
}

/** Resolves to whether the secret was kept. */
async function keep(place) {
  if (place.target) return Boolean(await ask(place, "lti.put_data", place.value));
  try {
    sessionStorage.setItem(place.key, place.value);
    return true;
  } catch {
    return false;
  }
}

async function take(place) {
  if (place.target) return (await ask(place, "lti.get_data"))?.value;
  try {
    const secret = sessionStorage.getItem(place.key);
    sessionStorage.removeItem(place.key);
    return secret;
  } catch {
    return null;
  }
}

const put = document.getElementById("put");
const get = document.getElementById("get");

if (get) {
  get.elements.secret.value = (await take(get.dataset)) ?? "";
  get.submit();
} else if (await keep(put.dataset)) {
  location.replace(put.dataset.next);
} else {
  put.hidden = true;
  document.getElementById("offer").hidden = false;
}
