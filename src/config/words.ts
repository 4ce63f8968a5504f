import { z } from 'zod';

/** A setting that may not be blank. */
export const words = z.string().trim().min(1);
