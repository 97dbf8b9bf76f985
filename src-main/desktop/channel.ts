/** The IPC channel that carries the protocol, both ways. */
export const CHANNEL = 'withy';
