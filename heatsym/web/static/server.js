// Jobs on the server. A failure of any kind comes back as {error}.

export async function ask(job, fields) {
  try {
    const response = await fetch(`/internal/${job}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
    });
    const type = response.headers.get("Content-Type");
    if (type === "application/pdf") return { file: await response.blob() };
    return type === "application/json" ? await response.json() : { error: "The text is too large." };
  } catch {
    return { error: "The server does not answer. Is heatsym serve still running?" };
  }
}

// Asks for one kind of job, and shows only the reply to the latest request. Null withdraws the request.
// A new request waits a little for the one before, so that typing or sliding does not start a crowd of jobs.
export function latest(job, show) {
  let count = 0;
  let running = Promise.resolve();
  return async (fields) => {
    const mine = ++count;
    if (!fields) return;
    await Promise.race([running, new Promise((resolve) => setTimeout(resolve, 400))]);
    if (mine !== count) return;
    running = ask(job, fields);
    const reply = await running;
    if (mine === count) show(reply, fields);
  };
}
