export const card = (page, title) => page.locator(".mp-card", {has: page.locator(`> header > h3:text-is("${title}")`)});
