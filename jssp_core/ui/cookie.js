// Stores the workspace's token in a cookie, and tells the server when that does not work. See arrival.py.
export default function ({ data, setStateValue }) {
  if (window.workspaceToken === data.token) return;
  window.workspaceToken = data.token;
  try {
    const stored = () => document.cookie.match(`(?:^|; )${data.name}=([\\w-]{43})(?:;|$)`)?.[1];
    if (data.isNew && stored() && stored() !== data.token) {
      setStateValue("found", stored());
      return;
    }
    const secure = location.protocol === "https:" ? "; Secure" : "";
    document.cookie = `${data.name}=${data.token}; path=/; max-age=${data.seconds}; SameSite=Strict${secure}`;
    if (stored() === data.token) return;
  } catch {
    // A sandboxed frame may not even read cookies.
  }
  setStateValue("refused", true);
}
