/** Whether this is Safari's engine. A worker has no better sign than the `column` of its errors. */
export const IS_WEBKIT = 'column' in new Error();
