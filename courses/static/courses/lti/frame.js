// In an LMS's frame: mark the page before it is drawn, and tell the LMS how tall it is. Not a module, as those run late.

if (window.parent !== window) {
  const page = document.documentElement;
  page.classList.add("framed");
  new ResizeObserver(() => {
    const height = Math.ceil(page.getBoundingClientRect().height);
    // A height is no secret, and only registered platforms can be the parent.
    window.parent.postMessage({ subject: "lti.frameResize", height }, "*");
  }).observe(page);
}
