/**
 * A score means something only beside others, and a knowledge base of one or two articles has none. Up to ten chunks,
 * these stand in for the articles that are not written yet: they match no keyword, and are never found or cited.
 */
export const BACKGROUND = [
  'About us\nWe are a small team, and we have been looking after our customers for many years.',
  'Getting started\nThis guide gives an overview of the main features and where to find them.',
  'Terms of use\nThese terms describe your rights and duties when you use the service.',
  'Contact\nOur team answers questions on working days, and will get back to you soon.',
  'What is new\nThe latest release brings several improvements and fixes a few problems.',
  'Tips\nA few simple habits will help you get the most out of the product.',
  'Community\nShare your ideas, and hear how other people solved similar problems.',
  'Glossary\nThis page explains the words that our other articles use.',
  'Accessibility\nWe want everyone to be able to use what we make.',
];
