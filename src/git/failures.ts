import { UserError } from "../support/errors";

/** What both readers say when they cannot go on. */

export class GitMissingError extends UserError {
  constructor() {
    super("git is not installed, or not on the PATH", { hint: "install git from https://git-scm.com/downloads" });
  }
}

export class NoRepositoryError extends UserError {
  constructor(folder: string) {
    super(`${folder} is not in a git repository`, { hint: "run the command inside one, or name one with --path" });
  }
}

export function noCommits(): UserError {
  return new UserError("the current branch has no commits yet", { hint: "make a commit first, or name a revision" });
}

export function unknownRevision(revision: string): UserError {
  return new UserError(`unknown revision "${revision}"`, {
    hint: 'name a tag, branch, commit or range such as v1.0.0..HEAD; paths go after "--"',
  });
}

export function untrustedOwner(folder: string): UserError {
  return new UserError(`git does not trust the repository at ${folder}, because another user owns it`, {
    hint: `if you trust it, run: git config --global --add safe.directory '${folder}'`,
  });
}

export function unreadableObject(detail: string): UserError {
  return new UserError(`the repository has a corrupt or missing object: ${detail}`, {
    hint: 'run "git fsck"; in a partial clone, fetch the rest with "git fetch --refetch --no-filter"',
  });
}

export function unfetchedObject(wasTried: boolean): UserError {
  const cause = wasTried ? "its remote did not send it" : "this run may not use the network";
  const remedy = wasTried ? "check the remote's address and your access to it" : "leave out --offline and --untrusted";
  return new UserError(`this partial clone lacks a file of an earlier commit, and ${cause}`, {
    hint: `${remedy}, or fetch all files with "git fetch --refetch --no-filter"`,
  });
}
