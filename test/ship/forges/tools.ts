/** The folder in which `.ci/install-forges` has put Gitea and GitHub's description of its API. */
export function tools() {
  const folder = process.env.FORGE_TOOLS;
  if (!folder) throw new Error('run ".ci/install-forges FOLDER", and name that folder in FORGE_TOOLS');
  return folder;
}
