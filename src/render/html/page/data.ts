import type { PageData } from '../data.js'

export const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData
