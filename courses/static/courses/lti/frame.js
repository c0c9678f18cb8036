// Fitting a page to an LMS's frame. Not a module, as the page has to be marked before it is drawn.

if (window.parent !== window) {
  const page = document.documentElement;
  page.classList.add("framed");

  new ResizeObserver(() => {
    const height = Math.ceil(page.getBoundingClientRect().height);
    // A height is no secret, and only registered platforms can be the parent.
    window.parent.postMessage({ subject: "lti.frameResize", height }, "*");
  }).observe(page);

  // Scripts look for the CSRF cookie by its usual name, and another site's frame only has its twin.
  const cookie = (name) => document.cookie.match(`(?:^|; )${name}=([^;]+)`)?.[1];
  const token = cookie("framed-csrftoken");
  if (token && token !== cookie("csrftoken")) {
    document.cookie = `csrftoken=${token}; Path=/; Secure; SameSite=None; Partitioned`;
  }

  // A new tab would not have this frame's session, so what a button sends to one opens below instead.
  const below = Object.assign(document.createElement("iframe"), { name: "below", className: "below" });
  document.addEventListener("submit", ({ submitter, defaultPrevented }) => {
    if (defaultPrevented || !["_blank", below.name].includes(submitter?.formTarget)) return;
    submitter.formTarget = below.name;
    below.title = submitter.textContent;
    if (!below.isConnected) document.querySelector("main").append(below);
    below.scrollIntoView();
  });
}
