import { UserError } from "../support/errors";

/** Its message is a cause, free of credentials, that completes "cannot fetch …: ". */
export class RequestFailure extends UserError {}

/** No whole reply came, so a write may or may not have been done. */
export class UnsureFailure extends RequestFailure {}
