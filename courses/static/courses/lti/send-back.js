// The button is for a browser that runs no script. Sent twice, the form would add each link twice.

const [form] = document.forms;
form.querySelector("button").disabled = true;
form.submit();
