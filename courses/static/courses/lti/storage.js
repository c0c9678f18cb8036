// Without cookies, the platform's storage keeps the secret that ties a launch to the browser that began it.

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

const put = document.getElementById("put");
const get = document.getElementById("get");

if (get) {
  get.elements.secret.value = (await ask(get.dataset, "lti.get_data"))?.value ?? "";
  get.submit();
} else if (await ask(put.dataset, "lti.put_data", put.dataset.value)) {
  location.replace(put.dataset.next);
} else {
  put.hidden = true;
  document.getElementById("offer").hidden = false;
}
