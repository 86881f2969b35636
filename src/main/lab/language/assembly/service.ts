import type { LanguageService } from '../service';

export const assemblyService = (): LanguageService => ({});
